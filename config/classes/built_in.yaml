version: 1
classes:
  car: [4.6, 1.85, 1.7]
  truck: [8, 2.4, 3.2]
  bus: [12, 2.5, 3.2]
  motorcycle: [2.1, 0.8, 1.55]
  bicycle: [1.76, 0.6, 1.7]
  pedestrian: [0.66, 0.62, 1.7]
lidar:
  bias: {'car': -4, 'truck': -5.5, 'bus': -5.5, 'motorcycle': -5.5, 'bicycle': -5.5, 'pedestrian': -5.5}
  size_fit:
    at: [-12, 6]
    adds: {'car': [-12, 6], 'truck': [-12, 6], 'bus': [-12, 6], 'motorcycle': [-12, 6], 'bicycle': [-12, 6], 'pedestrian': [-12, 6]}
  travel:
    at: [0, 1, 2]
    adds: {'car': [0, 5, 8], 'truck': [0, 5, 8], 'bus': [0, 5, 8], 'motorcycle': [0, 5, 8], 'bicycle': [0, 5, 8], 'pedestrian': [0, 5, 8]}
  speed_share:
    at: [1, 1.2]
    adds: {'car': [0, -7], 'truck': [0, -7], 'bus': [0, -7], 'motorcycle': [0, -7], 'bicycle': [0, -7], 'pedestrian': [0, -7]}
  returns:
    at: [3, 20, 100]
    adds: {'car': [-2, -0.5, 0.5], 'truck': [-2, -0.5, 0.5], 'bus': [-2, -0.5, 0.5], 'motorcycle': [-2, -0.5, 0.5], 'bicycle': [-2, -0.5, 0.5], 'pedestrian': [-2, -0.5, 0.5]}
  beside:
    at: [0, 0.6, 4]
    adds: {'car': [0, -1.5, -3.5], 'truck': [0, -1.5, -3.5], 'bus': [0, -1.5, -3.5], 'motorcycle': [0, -1.5, -3.5], 'bicycle': [0, -1.5, -3.5], 'pedestrian': [0, -1.5, -3.5]}
  see_through:
    at: [0, 1]
    adds: {'car': [0, -7], 'truck': [0, -7], 'bus': [0, -7], 'motorcycle': [0, -7], 'bicycle': [0, -7], 'pedestrian': [0, -7]}
planar_lidar:
  bias: {'car': -4, 'truck': -5.5, 'bus': -5.5, 'motorcycle': -5.5, 'bicycle': -5.5, 'pedestrian': -5.5}
  size_fit:
    at: [-12, 6]
    adds: {'car': [-12, 6], 'truck': [-12, 6], 'bus': [-12, 6], 'motorcycle': [-12, 6], 'bicycle': [-12, 6], 'pedestrian': [-12, 6]}
  travel:
    at: [0, 1, 2]
    adds: {'car': [0, 5, 8], 'truck': [0, 5, 8], 'bus': [0, 5, 8], 'motorcycle': [0, 5, 8], 'bicycle': [0, 5, 8], 'pedestrian': [0, 5, 8]}
  speed_share:
    at: [1, 1.2]
    adds: {'car': [0, -7], 'truck': [0, -7], 'bus': [0, -7], 'motorcycle': [0, -7], 'bicycle': [0, -7], 'pedestrian': [0, -7]}
  returns:
    at: [3, 20, 100]
    adds: {'car': [-2, -0.5, 0.5], 'truck': [-2, -0.5, 0.5], 'bus': [-2, -0.5, 0.5], 'motorcycle': [-2, -0.5, 0.5], 'bicycle': [-2, -0.5, 0.5], 'pedestrian': [-2, -0.5, 0.5]}
  beside:
    at: [0, 0.6, 4]
    adds: {'car': [0, -1.5, -3.5], 'truck': [0, -1.5, -3.5], 'bus': [0, -1.5, -3.5], 'motorcycle': [0, -1.5, -3.5], 'bicycle': [0, -1.5, -3.5], 'pedestrian': [0, -1.5, -3.5]}
  see_through:
    at: [0, 1]
    adds: {'car': [0, -7], 'truck': [0, -7], 'bus': [0, -7], 'motorcycle': [0, -7], 'bicycle': [0, -7], 'pedestrian': [0, -7]}
radar:
  bias: {'car': -4, 'truck': -5.5, 'bus': -5.5, 'motorcycle': -5.5, 'bicycle': -5.5, 'pedestrian': -5.5}
  size_fit:
    at: [-12, 6]
    adds: {'car': [-12, 6], 'truck': [-12, 6], 'bus': [-12, 6], 'motorcycle': [-12, 6], 'bicycle': [-12, 6], 'pedestrian': [-12, 6]}
  travel:
    at: [0, 1, 2]
    adds: {'car': [0, 5, 8], 'truck': [0, 5, 8], 'bus': [0, 5, 8], 'motorcycle': [0, 5, 8], 'bicycle': [0, 5, 8], 'pedestrian': [0, 5, 8]}
  speed_share:
    at: [1, 1.2]
    adds: {'car': [0, -7], 'truck': [0, -7], 'bus': [0, -7], 'motorcycle': [0, -7], 'bicycle': [0, -7], 'pedestrian': [0, -7]}
