#!/usr/bin/env python
from pecanclaims.cli import main

if __name__ == "__main__":
    main()
