<?xml version="1.0"?>
<package format="3">
  <name>extent_tracker</name>
  <version>0.1.0</version>
  <description>Tracks objects and learns their 3D shapes from raw lidar and radar clouds.</description>
  <!-- The format requires an address; this one is in a domain reserved for having none. -->
  <maintainer email="maintainers@extent-tracker.invalid">Extent Tracker maintainers</maintainer>
  <license>Apache-2.0</license>

  <!-- Building the node also needs the .NET 10 SDK, which has no rosdep key. -->
  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>

  <depend>builtin_interfaces</depend>
  <depend>geometry_msgs</depend>
  <depend>shape_msgs</depend>
  <depend>std_msgs</depend>
  <exec_depend>rosidl_default_runtime</exec_depend>

  <!-- rviz2 is left out for robots without a display; the launch files start it if it is there. -->
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">ament_index_python</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">diagnostic_msgs</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">launch_ros</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">nav_msgs</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">rcl</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">rcl_interfaces</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">ros2launch</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">rosgraph_msgs</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">sensor_msgs</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">std_srvs</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">tf2_msgs</exec_depend>
  <exec_depend condition="$EXTENT_TRACKER_MESSAGES_ONLY != 1">visualization_msgs</exec_depend>

  <member_of_group>rosidl_interface_packages</member_of_group>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
