"""`python -m fieldroutes`, for when the `fieldroutes` command is not on the path."""

from fieldroutes.cli import main

if __name__ == "__main__":
    main()
