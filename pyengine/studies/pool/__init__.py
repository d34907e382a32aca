"""Should several regions pool their risk, buy cover together, or both?"""
