"""`python -m xlfuncs` is the `isentrope` command, for when that is not on the path."""

from xlfuncs.cli import main

if __name__ == "__main__":
    main()
