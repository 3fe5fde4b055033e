"""The signs of each language: their names, and what runs say of them."""
