"""The hand methods, each of which writes its steps on a sheet."""
