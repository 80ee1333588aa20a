"""Runs the tracker on live topics, with RViz unless there is no display."""

import os

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, IncludeLaunchDescription, OpaqueFunction
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.actions import Node

# Passed on only when given, so that the preset or the parameter file decides otherwise.
PARAMETERS = {
    'preset': 'car, indoor or roadside',
    'fixed_frame': 'The frame that objects are tracked in',
    'base_frame': "The ego's own frame",
    'ego_motion': "Where the ego's motion comes from: tf, odometry, radar or none",
    'use_sim_time': 'Take the time from /clock',
}

# Each argument remaps the topic that is its default.
TOPICS = {
    'lidar': ('lidar/points', "The lidar's PointCloud2 topic"),
    'radar': ('radar/points', "The radar's PointCloud2 topic"),
    'odometry': ('odom', 'The Odometry topic, for ego_motion:=odometry'),
    'tf': ('/tf', "The transforms' topic; tf for the one in the node's namespace"),
    'tf_static': ('/tf_static', "The static transforms' topic"),
}


def start_tracker(context):
    given = context.launch_configurations
    files = [given['params_file']] if given['params_file'] else []
    if files and not os.path.isfile(files[0]):
        raise RuntimeError(f"There is no parameter file '{files[0]}'. Check the argument params_file.")
    values = {name: given[name] for name in PARAMETERS if given[name]}
    if given['scan']:
        values['laser_scan_topics'] = [given['scan']]
    return [Node(
        package='extent_tracker',
        executable='extent-tracker',
        name='extent_tracker',
        namespace=given['namespace'],
        output='screen',
        arguments=['run', '--transport', given['transport']],
        ros_arguments=['--log-level', given['log_level']],
        # These come after what a parent launch file sets for all of its nodes, and so override that.
        parameters=[*files, *([values] if values else [])],
        remappings=[(topic, given[name]) for name, (topic, _) in TOPICS.items() if given[name] != topic],
    )]


def generate_launch_description():
    return LaunchDescription([
        *(DeclareLaunchArgument(name, default_value=topic, description=meaning) for name, (topic, meaning) in TOPICS.items()),
        DeclareLaunchArgument('scan', default_value='', description="A planar lidar's LaserScan topic"),
        *(DeclareLaunchArgument(name, default_value='', description=meaning) for name, meaning in PARAMETERS.items()),
        DeclareLaunchArgument('params_file', default_value='', description='A ROS 2 parameter file'),
        DeclareLaunchArgument('namespace', default_value='', description="The node's namespace"),
        DeclareLaunchArgument('transport', default_value='auto', choices=['auto', 'rcl', 'rcldotnet', 'cyclone']),
        DeclareLaunchArgument('log_level', default_value='info', choices=['debug', 'info', 'warn', 'error', 'fatal']),
        OpaqueFunction(function=start_tracker),
        IncludeLaunchDescription(PythonLaunchDescriptionSource(os.path.join(os.path.dirname(__file__), 'rviz.launch.py'))),
    ])
