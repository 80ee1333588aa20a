"""Runs the tracker on live topics, with RViz unless there is no display."""

import os

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import Node
from launch_ros.substitutions import FindPackageShare

# Passed on only when given, so that the preset or the parameter file decides otherwise.
PARAMETERS = {
    'preset': 'car, indoor or roadside',
    'fixed_frame': 'The frame that objects are tracked in',
    'base_frame': "The ego's own frame",
    'use_sim_time': 'Take the time from /clock',
}


def start_nodes(context):
    given = context.launch_configurations
    overrides = [f'{name}:={given[name]}' for name in PARAMETERS if given[name]]
    files = ['--params-file', given['params_file']] if given['params_file'] else []
    sensors = [('lidar/points', given['lidar']), ('radar/points', given['radar'])]
    tracker = Node(
        package='extent_tracker',
        executable='extent-tracker',
        name='extent_tracker',
        namespace=given['namespace'],
        output='screen',
        arguments=['run', '--transport', given['transport']],
        ros_arguments=['--log-level', given['log_level'], *files, *(word for rule in overrides for word in ('-p', rule))],
        remappings=sensors,
    )
    rviz = Node(
        package='rviz2',
        executable='rviz2',
        namespace=given['namespace'],
        arguments=[
            '-d', PathJoinSubstitution([FindPackageShare('extent_tracker'), 'config', 'tracker.rviz']),
            *(['-f', given['fixed_frame']] if given['fixed_frame'] else []),
        ],
        parameters=[{'use_sim_time': given['use_sim_time'].lower() == 'true'}],
        remappings=sensors,
        condition=IfCondition(LaunchConfiguration('rviz')),
    )
    return [tracker, rviz]


def generate_launch_description():
    has_display = 'DISPLAY' in os.environ or 'WAYLAND_DISPLAY' in os.environ
    return LaunchDescription([
        DeclareLaunchArgument('lidar', default_value='lidar/points', description="The lidar's PointCloud2 topic"),
        DeclareLaunchArgument('radar', default_value='radar/points', description="The radar's PointCloud2 topic"),
        *(DeclareLaunchArgument(name, default_value='', description=meaning) for name, meaning in PARAMETERS.items()),
        DeclareLaunchArgument('params_file', default_value='', description='A ROS 2 parameter file'),
        DeclareLaunchArgument('namespace', default_value='', description="The node's namespace"),
        DeclareLaunchArgument('transport', default_value='auto', choices=['auto', 'rcl', 'rcldotnet', 'cyclone']),
        DeclareLaunchArgument('log_level', default_value='info', choices=['debug', 'info', 'warn', 'error', 'fatal']),
        DeclareLaunchArgument('rviz', default_value=str(has_display).lower(), description='Start RViz'),
        OpaqueFunction(function=start_nodes),
    ])
