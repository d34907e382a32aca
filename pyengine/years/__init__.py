"""From single claims to a whole year's total: exactly by FFT, or by simulation."""
