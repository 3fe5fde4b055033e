"""`python -m lexforge` is the `lexforge` command."""

from lexforge.cli import main

if __name__ == "__main__":
    main()
