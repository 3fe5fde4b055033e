"""ELAN's recordings: its files and exports, their tiers, and the pairs that they hold."""
