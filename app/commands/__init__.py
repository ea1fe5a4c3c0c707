"""The subcommands of `linkage-lab`: a module each, with `configure(parser)` and `run(options)`."""
