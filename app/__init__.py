"""The dashboard, the command line and the site bundler of Linkage Lab."""
