"""Results to take away: tables of numbers, pictures and a script."""
