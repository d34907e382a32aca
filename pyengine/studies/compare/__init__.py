"""Which proposal should we accept?"""
