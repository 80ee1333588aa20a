# Every parameter at its default. Copy the lines that you change: a value given here would override a preset's.
# Generated from the declarations in the code; docs/parameters.md says how.
/**:
  ros__parameters:
    # A built-in set of values, which every other parameter overrides. (car, indoor, priority_paper, roadside)
    preset: "car"
    # Lidar topics of type sensor_msgs/PointCloud2.
    lidar_topics: ["lidar/points"]
    # Lidar topics of type sensor_msgs/LaserScan.
    laser_scan_topics: [""]
    # Radar topics of type sensor_msgs/PointCloud2.
    radar_topics: ["radar/points"]
    # Radar topics of type radar_msgs/RadarScan.
    radar_scan_topics: [""]
    # The frame that objects are tracked and published in. It stands still, with z up.
    fixed_frame: "odom"
    # The ego's own frame, with x ahead.
    base_frame: "base_link"
    # Where the ego's motion comes from: tf, the odometry topic, the Doppler of static radar returns, matching a lidar's scans, or nowhere because the sensors stand still. (tf, odometry, radar, none, lidar)
    ego_motion: "tf"
    # Check tf or the odometry topic against the scans, and allow for slipping wheels, late stamps and lidars out of line.
    check_odometry: true
    # The nav_msgs/Odometry topic, read when ego_motion is odometry.
    odometry_topic: "odom"
    # Take the time from /clock.
    use_sim_time: false
    # The model for every track, or auto to choose by mode. (auto, vista, random_matrix, rectangle, point_cloud, linear_spline, bspline, gp3d, gp_projection, rectangle_rbpf; live)
    model: "auto"
    # The most objects followed at once; the farthest are left out. (1 to 100000)
    max_tracks: 4000
    # How briskly objects change their velocity: the root of the acceleration's spectral density. (0.01 to 100 m/s^1.5)
    acceleration_noise: 1.0
    # How many threads share a scan. The result is the same for any number. (1 to 64)
    threads: 1
    # The share of that which lasts for seconds, and so is estimated as an acceleration. (0 to 1)
    lasting_acceleration: 0.95
    # The shapes that objects are classified among: road_users, aircraft, or the path of a dictionary file.
    dictionary: "road_users"

    input:
      # How long a scan waits for the transforms that cover its sweep. (0 to 5 s; live)
      tf_timeout: 0.2
      # How long a scan waits for an older one that another sensor is due to send. (0 to 2 s; live)
      reorder_wait: 0.15
      # A sensor that is silent for this long, and for three of its periods, counts as stopped. (0.1 to 60 s; live)
      sensor_timeout: 1.0

    lidar:
      # Standard deviation of a return's range; 0 takes a typical value. (0 to 5 m)
      range_noise: [0.0]
      # The field with each point's time: auto, its name, or none for a cloud that is already deskewed.
      time_field: ["auto"]
      # The frame of the lidar itself, for a cloud that arrives in another. With auto, a cloud in the base or fixed frame comes from the highest frame named like a lidar.
      origin_frame: ["auto"]
      # Whether the lidar has one scan plane, and so sees no ground. (auto, true, false)
      planar: ["auto"]
      # The pose of the cloud's frame in the base frame, as 'x y z roll pitch yaw' in m and rad, or auto for the one in tf.
      mounting: ["auto"]
      # By how long the stamps are later than the measurements. (-1 to 1 s)
      stamp_lag: [0.0]

    radar:
      # Standard deviation of a return's range; 0 takes a typical value. (0 to 10 m)
      range_noise: [0.0]
      # Standard deviation of a return's bearing; 0 takes a typical value. (0 to 1 rad)
      bearing_noise: [0.0]
      # Standard deviation of a return's Doppler speed; 0 takes a typical value. (0 to 10 m/s)
      range_rate_noise: [0.0]
      # The field with the Doppler speed in m/s: auto, its name, or none. Naming vx or vx_comp takes its vy too.
      doppler_field: ["auto"]
      # 1 if Doppler is positive for what recedes, -1 if for what approaches. (-1 to 1)
      doppler_sign: [1.0]
      # Whether the driver has removed the ego's motion from the Doppler speed. With auto, it has if the field's name contains comp. (auto, true, false)
      doppler_compensated: ["auto"]
      # The speed at which Doppler wraps around; 0 finds it from static returns once the ego goes faster. (0 to 1000 m/s)
      doppler_limit: [0.0]
      # As lidar.mounting.
      mounting: ["auto"]
      # As lidar.stamp_lag. (-1 to 1 s)
      stamp_lag: [0.0]

    publish:
      # Include standing structure, which has no class and has never moved, in the objects of every output and in the markers. (live)
      structure: true
      # Put each learned surface in ~/objects. Markers show it in any case. (live)
      meshes: false
      # Add the surface's local uncertainty to the markers, and to the meshes in ~/objects. (live)
      uncertainty: false
      # How long a marker outlasts its scan; at least three scan periods are used. (0.05 to 60 s; live)
      marker_lifetime: 0.5
      # What a marker's colour shows: its object's class, faded while that stands, or its mode. (class, mode; live)
      marker_colours: "class"
      # Publish autoware_perception_msgs/TrackedObjects on ~/autoware_objects.
      autoware_objects: false
      # Publish vision_msgs/Detection3DArray on ~/detections.
      detections: false
      # Publish each scan's points with their track ids on ~/segmented_cloud.
      segmented_cloud: false
      # Publish each road user's path and time to collision on ~/predicted_paths, and draw them on ~/path_markers.
      predicted_paths: false
      # Publish autoware_perception_msgs/PredictedObjects on ~/autoware_predictions.
      autoware_predictions: false
      # Publish each scan without the ground on ~/obstacle_cloud, for a costmap.
      obstacle_cloud: false
      # Publish each lidar scan without movers, for SLAM: a cloud on ~/static_cloud, a LaserScan on ~/static_scan.
      static_scan: false

    prediction:
      # How far ahead paths and collisions are predicted. (0.1 to 20 s; live)
      horizon: 3.0
      # The time between a path's points. It is adjusted to divide the horizon, into 99 steps at most. (0.02 to 5 s; live)
      time_step: 0.25

    qos:
      # Reliability of the sensor subscriptions; auto is reliable while every publisher of the topic is. (auto, reliable, best_effort)
      input_reliability: "auto"
      # Scans that may wait on a sensor's topic while the node is busy; older ones are counted as lost. (1 to 100)
      input_depth: 50
      # Reliability of the objects, the markers and the opt-in outputs. (reliable, best_effort)
      output_reliability: "reliable"
      # Whether a subscriber that joins late gets the latest outputs. (volatile, transient_local)
      output_durability: "volatile"
      # Messages that each output keeps for slow subscribers. (1 to 100)
      output_depth: 5

    ego:
      # How far the ego reaches ahead of its base frame. (0 to 50 m)
      front: 2.8
      # How far the ego reaches behind its base frame. (0 to 50 m)
      rear: 1.8
      # The ego's width, mirrors included. (0 to 20 m)
      width: 2.2

    segmentation:
      # Lidar returns farther than this are ignored. (1 to 500 m)
      max_range: 120.0
      # The widest gap within one object close to the sensor; it grows with range. (0.03 to 2 m)
      tolerance: 0.3
      # Returns up to this high above the ground are ground. (0.01 to 2 m)
      ground_clearance: 0.22
      # Returns higher above the ground than this, such as tree crowns and bridges, are ignored. (0.2 to 1000 m)
      max_height: 4.2

    classification:
      # How classes are told apart: built_in, or the path of a file that fit-classes wrote.
      model: "built_in"
      # Classes that do not occur here. Nothing is given their name or their size.
      excluded: [""]

    priority:
      # The model for far and harmless objects. (vista, random_matrix, rectangle, point_cloud, linear_spline, bspline, gp3d, gp_projection, rectangle_rbpf; live)
      vista_model: "vista"
      # The model for vehicles in Action mode. (vista, random_matrix, rectangle, point_cloud, linear_spline, bspline, gp3d, gp_projection, rectangle_rbpf; live)
      action_vehicle_model: "gp3d"
      # The model for other objects in Action mode. (vista, random_matrix, rectangle, point_cloud, linear_spline, bspline, gp3d, gp_projection, rectangle_rbpf; live)
      action_other_model: "gp3d"
      # The model for vehicles in Personal mode. (vista, random_matrix, rectangle, point_cloud, linear_spline, bspline, gp3d, gp_projection, rectangle_rbpf; live)
      personal_vehicle_model: "gp3d"
      # The model for other objects in Personal mode. (vista, random_matrix, rectangle, point_cloud, linear_spline, bspline, gp3d, gp_projection, rectangle_rbpf; live)
      personal_other_model: "gp3d"
      # The range from the ego beyond which an object is far. (0.1 to 1000 m; live)
      far_range: 40.0
      # An object drops to Vista when the probability that it is far exceeds this. (0 to 1; live)
      far_enter: 0.55
      # An object leaves Vista when the probability that it is far falls to this. (0 to 1; live)
      far_leave: 0.45
      # The likelihood that an object stays in its sector from one scan to the next. (0.001 to 1; live)
      sector_stay: 0.2
      # The likelihood that it moves to a sector that shares an edge. (0 to 1; live)
      sector_adjacent: 0.1
      # The likelihood that it moves to a sector that shares a corner. (0 to 1; live)
      sector_diagonal: 0.01
      # An object nearer than this to the ego's footprint is Personal; 0 turns this off. (0 to 1000 m; live)
      close_range: 5.0
      # How far ahead collisions are anticipated. (0 to 20 s; live)
      collision_horizon: 2.0
      # An object is at risk of collision once its collision score reaches this. (0.01 to 1; live)
      collision_enter: 0.5
      # It stays at risk until the score falls below this. (0.01 to 1; live)
      collision_leave: 0.1
      # The most uncertainty granted to a predicted position, so that a new track is not a risk merely by being unknown. (0.1 to 100 m; live)
      collision_spread: 0.8
      # A moving object is Personal when its innovations fail a chi-squared test at this level; 0 turns this off. (0 to 0.2; live)
      erratic_significance: 0.001
      # Classes that are Personal wherever they are.
      interest_classes: [""]
      # How probable those classes must be, together. (0.01 to 1; live)
      interest_probability: 0.6
      # How long an object keeps its mode after the reason has gone. Promotion never waits. (0 to 60 s; live)
      hold: 0.5
      # The modelled cost of all models in one scan; beyond it the least relevant objects are demoted. 0 sets no limit. (0 to 10000 ms; live)
      budget: 2.0

    random_matrix:
      # How long the ellipse remembers earlier scans. (0.01 to 1000 s)
      time_constant: 1.0

    rectangle:
      # A typical turn rate. (0.01 to 10 rad/s)
      turn_rate: 0.45
      # A typical sideways speed of the rear axle. (0.01 to 10 m/s)
      side_slip: 0.25
      # The number of particles of rectangle_rbpf. (2 to 2000)
      particles: 100

    gp3d:
      # The highest degree of spherical harmonic kept. About 4 divided by the length scale keeps all of the kernel that matters. (2 to 16)
      degree: 8
      # The angle over which the radius varies; smaller gives sharper shapes. (0.1 to 1 rad)
      length_scale: 0.42
      # How far a shape may depart from the mean in one direction, in half sizes of its box. (0.01 to 10)
      shape_deviation: 0.2
      # How far it may depart in all directions at once, in half sizes of its box. (0 to 10)
      radius_deviation: 0.1
      # The shape assumed where none has been seen, fitted to the object's box. (box, ellipsoid, zero)
      mean: "box"
      # Whether an old shape relaxes to the mean, or stays and only grows uncertain. (forgetting_factor, maximum_entropy)
      extent_process: "forgetting_factor"
      # How fast it does so. (0 to 10 1/s)
      forgetting_rate: 0.01
      # Whether an object's left side mirrors its right.
      symmetric: true
      # Whether objects stay upright on the ground; otherwise they move and turn about all three axes.
      yaw_only: true
      # How briskly objects change their rate of turn: the root of the angular acceleration's spectral density. (0.001 to 10 rad/s^1.5)
      turn_noise: 0.2
      # How far lidar returns scatter about a smooth surface, beyond the sensor's noise. (0 to 1 m)
      roughness: 0.06
      # The mesh has 12 times the square of this many triangles. (2 to 32)
      mesh_divisions: 6

    gp_projection:
      # The highest Fourier harmonic kept in each contour. About 4 divided by the length scale keeps all of the kernel that matters. (2 to 32)
      harmonics: 10
      # Whether the outline on the ground looks the same after half a turn.
      periodic_ground: true
      # For returns from all around an object: how far out they project, as a share of the contour's radius. (0.1 to 1)
      scale_mean: 0.8333333333333334
      # The variance of that share. (0 to 1)
      scale_variance: 0.05555555555555555
      # The angle over which the radius varies; smaller gives sharper shapes. (0.1 to 1 rad)
      length_scale: 0.4
      # How far a shape may depart from the mean in one direction, in half sizes of its box. (0.01 to 10)
      shape_deviation: 0.2
      # How far it may depart in all directions at once, in half sizes of its box. (0 to 10)
      radius_deviation: 0.1
      # The shape assumed where none has been seen, fitted to the object's box. (box, ellipsoid, zero)
      mean: "box"
      # Whether an old shape relaxes to the mean, or stays and only grows uncertain. (forgetting_factor, maximum_entropy)
      extent_process: "forgetting_factor"
      # How fast it does so. (0 to 10 1/s)
      forgetting_rate: 0.01
      # Whether an object's left side mirrors its right.
      symmetric: true
      # Whether objects stay upright on the ground; otherwise they move and turn about all three axes.
      yaw_only: true
      # How briskly objects change their rate of turn: the root of the angular acceleration's spectral density. (0.001 to 10 rad/s^1.5)
      turn_noise: 0.2
      # How far lidar returns scatter about a smooth surface, beyond the sensor's noise. (0 to 1 m)
      roughness: 0.06
      # The mesh has 12 times the square of this many triangles. (2 to 32)
      mesh_divisions: 6

    bspline:
      # The control points of the side profile. (4 to 32)
      control_points: 10
      # The degree of the profile's curve; at most one less than the control points is used. (1 to 5)
      degree: 3
      # How far a real surface strays from an extruded profile. (0.001 to 5 m)
      surface_noise: 0.08
      # How fast the control points and the width may drift. (0 to 5 m/s^0.5)
      shape_noise: 0.02
      # How briskly objects change their turn rate: the root of its derivative's spectral density. (0.001 to 10 rad/s^1.5)
      turn_noise: 0.25

    linear_spline:
      # Where on an object radar returns come from. Lidar always sees the facing contour. (contour, surface)
      scattering: "surface"
      # The contour length (m) or surface area (m^2) of one radar cell, which makes the number of returns tell shapes apart; 0 ignores that number. (0 to 1000)
      resolution: 0.0
      # The probability that a radar cell on a perfect reflector gives a return. (0.001 to 0.999)
      lighting_power: 0.9
      # The points that stand for a shape's surface, rounded up to a multiple of 16. (16 to 10000)
      particles: 128
      # How far an outline may move when vertices are dropped to save time. (0 to 10 m)
      decimation: 0.01
      # The probability that an object keeps its shape from one scan to the next. (0.5 to 1)
      persistence: 0.999
      # How briskly objects change their turn rate: the root of its derivative's spectral density. (0.001 to 10 rad/s^1.5)
      turn_noise: 0.25
