"""What `import` makes of a dictionary's rows, of a folder of videos, and of a reviewer's edits."""
