"""Starts RViz on the tracker's topics, if it is wanted and installed. The other launch files include this one."""

import os

from ament_index_python.packages import get_package_share_directory, get_packages_with_prefixes
from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, LogInfo, OpaqueFunction
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node


def start_rviz(context):
    if 'rviz2' not in get_packages_with_prefixes():
        return [LogInfo(msg='RViz is not started, because the package rviz2 is not installed.')]
    given = context.launch_configurations
    topics = {'lidar': 'lidar/points', 'radar': 'radar/points', 'scan': 'scan', 'tf': '/tf', 'tf_static': '/tf_static'}
    return [Node(
        package='rviz2',
        executable='rviz2',
        namespace=given.get('namespace', ''),
        arguments=['-d', given['rviz_config'], *(['-f', given['fixed_frame']] if given.get('fixed_frame') else [])],
        parameters=[{'use_sim_time': given['use_sim_time'].lower() == 'true'}] if given.get('use_sim_time') else [],
        remappings=[(topic, given[name]) for name, topic in topics.items() if given.get(name, topic) not in ('', topic)],
    )]


def generate_launch_description():
    has_display = bool(os.environ.get('DISPLAY') or os.environ.get('WAYLAND_DISPLAY'))
    layout = os.path.join(get_package_share_directory('extent_tracker'), 'config', 'tracker.rviz')
    return LaunchDescription([
        DeclareLaunchArgument('rviz', default_value=str(has_display).lower(), description='Start RViz, if it is installed'),
        DeclareLaunchArgument('rviz_config', default_value=layout, description="RViz's layout"),
        OpaqueFunction(function=start_rviz, condition=IfCondition(LaunchConfiguration('rviz'))),
    ])
