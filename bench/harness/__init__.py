"""What every group of the comparison shares: timing, checking and reporting."""
