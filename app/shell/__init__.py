"""What every view shares: the store, the forms, and the frame of the page."""
