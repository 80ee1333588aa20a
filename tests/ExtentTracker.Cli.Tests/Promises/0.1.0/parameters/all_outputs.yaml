extent_tracker:
  ros__parameters:
    publish.meshes: true
    publish:
      uncertainty: true
      autoware_objects: true
      detections: true
      segmented_cloud: true
