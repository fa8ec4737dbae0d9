"""The bay in 3D and in projection. Both draw the same Scene."""
