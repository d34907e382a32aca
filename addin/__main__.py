"""`python -m addin` is the `cedent` command."""

from addin.cli import main

raise SystemExit(main())
