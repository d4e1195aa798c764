"""`python -m crawlcomm`."""

from crawlcomm.cli import main

if __name__ == "__main__":
    main()
