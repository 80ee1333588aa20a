# Preset "car": a road vehicle with a lidar on its roof. These are the defaults; default.yaml lists them all.
# Set the ego's footprint to your vehicle's: returns from inside it are dropped.
/**:
  ros__parameters:
    ego:
      front: 2.8
      rear: 1.8
      width: 2.2
