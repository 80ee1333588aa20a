# The set-up of Wyffels and Campbell, Priority-Based Tracking of Extended Objects: its three models and its Table III.
# Only range and collision risk change an object's mode.
/**:
  ros__parameters:
    random_matrix:
      time_constant: 60.0
    priority:
      vista_model: vista
      action_vehicle_model: random_matrix
      action_other_model: random_matrix
      personal_vehicle_model: point_cloud
      personal_other_model: point_cloud
      far_range: 30.0
      far_leave: 0.45
      far_enter: 0.55
      sector_stay: 0.2
      sector_adjacent: 0.1
      sector_diagonal: 0.01
      collision_horizon: 1.0
      collision_enter: 0.5
      collision_leave: 0.1
      # What the paper does not have is turned off.
      collision_spread: 100.0
      close_range: 0.0
      erratic_significance: 0.0
      hold: 0.0
      budget: 0.0
