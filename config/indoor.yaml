# Preset "indoor": a small robot among people and furniture, with a planar or a 3D lidar.
/**:
  ros__parameters:
    ego:
      front: 0.25
      rear: 0.25
      width: 0.45
    segmentation:
      max_range: 30.0
      # Things stand closer together than on a road, the floor is flat, and the ceiling is no obstacle.
      tolerance: 0.12
      ground_clearance: 0.08
      max_height: 2.1
    classification:
      excluded: [car, truck, bus, motorcycle, bicycle]
    priority:
      far_range: 8.0
      close_range: 1.5
      collision_spread: 0.3
