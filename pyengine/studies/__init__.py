"""The questions that Cedent answers, one package each."""
