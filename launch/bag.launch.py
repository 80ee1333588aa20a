"""Tracks a bag as it plays, with RViz unless there is no display."""

import os

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, ExecuteProcess, GroupAction, IncludeLaunchDescription, OpaqueFunction
from launch.conditions import IfCondition
from launch.launch_description_sources import PythonLaunchDescriptionSource
from launch_ros.substitutions import ExecutableInPackage

PARAMETERS = {
    'preset': 'car, indoor or roadside',
    'fixed_frame': 'The frame to track in and to show',
    'ego_motion': "Where the ego's motion comes from: tf, odometry, radar or none",
}


def start_replay(context):
    given = context.launch_configurations
    return [ExecuteProcess(
        cmd=[
            ExecutableInPackage('extent-tracker', 'extent_tracker'), 'replay', given['bag'], '--publish',
            *(['--speed', given['rate']] if given['rate'] != '1' else []),
            *(['--loop'] if IfCondition(given['loop']).evaluate(context) else []),
            *(['--params-file', given['params_file']] if given['params_file'] else []),
            *(word for name in PARAMETERS if given[name] for word in ('-p', f'{name}:={given[name]}')),
        ],
        output='screen',
    )]


def generate_launch_description():
    rviz = PythonLaunchDescriptionSource(os.path.join(os.path.dirname(__file__), 'rviz.launch.py'))
    return LaunchDescription([
        DeclareLaunchArgument('bag', description="The bag's folder or file"),
        DeclareLaunchArgument('rate', default_value='1', description='How many times faster than real time to play'),
        DeclareLaunchArgument('loop', default_value='false', description='Start again at the end'),
        DeclareLaunchArgument('lidar', default_value='lidar/points', description='The lidar topic that RViz shows'),
        DeclareLaunchArgument('radar', default_value='radar/points', description='The radar topic that RViz shows'),
        DeclareLaunchArgument('scan', default_value='', description='The LaserScan topic that RViz shows'),
        *(DeclareLaunchArgument(name, default_value='', description=f'{meaning}; by default chosen from the bag') for name, meaning in PARAMETERS.items()),
        DeclareLaunchArgument('params_file', default_value='', description='A ROS 2 parameter file'),
        GroupAction([IncludeLaunchDescription(rviz)], launch_configurations={'use_sim_time': 'true', 'namespace': ''}),
        OpaqueFunction(function=start_replay),
    ])
