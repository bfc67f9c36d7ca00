"""Line layers: roads, rivers and contours → a network → the scale at which each stretch goes → a structure."""
