"""One module for each format of logger file. None of them knows of units or counting."""
