"""`python -m srgm_teach` is the srgm-teach command."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
