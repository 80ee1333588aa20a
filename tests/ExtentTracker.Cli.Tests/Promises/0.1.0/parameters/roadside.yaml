# Preset "roadside": sensors on a pole or a gantry. Objects are given in the root of their static transforms, or in
# the sensor's own frame if there are none. A tilted sensor needs a static transform from a frame with z up.
/**:
  ros__parameters:
    ego_motion: none
    ego:
      front: 0.0
      rear: 0.0
      width: 0.0
    segmentation:
      max_range: 150.0
    priority:
      # Nothing collides with a pole, so attention goes by range and to the vulnerable.
      far_range: 80.0
      close_range: 0.0
      collision_horizon: 0.0
      interest_classes: [pedestrian, bicycle]
