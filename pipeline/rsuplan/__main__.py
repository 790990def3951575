"""`python -m rsuplan`."""

from rsuplan.cli import main

if __name__ == "__main__":
    main()
