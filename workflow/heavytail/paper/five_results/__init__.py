"""The paper's Tables 2 and 3 and Figures 1 to 3, in its own conventions."""
