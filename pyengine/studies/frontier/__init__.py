"""What should we ask the market for? The programmes that nothing beats on both cost and risk."""
