"""Tracks a bag in real time and shows it in RViz."""

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, ExecuteProcess, OpaqueFunction
from launch.conditions import IfCondition
from launch.substitutions import LaunchConfiguration, PathJoinSubstitution
from launch_ros.actions import Node
from launch_ros.substitutions import ExecutableInPackage, FindPackageShare


def start_nodes(context):
    given = context.launch_configurations
    replay = ExecuteProcess(
        cmd=[
            ExecutableInPackage('extent-tracker', 'extent_tracker'), 'replay', given['bag'], '--publish',
            *(['--params-file', given['params_file']] if given['params_file'] else []),
            *(word for name in ('preset', 'fixed_frame') if given[name] for word in ('-p', f'{name}:={given[name]}')),
        ],
        output='screen',
    )
    rviz = Node(
        package='rviz2',
        executable='rviz2',
        arguments=[
            '-d', PathJoinSubstitution([FindPackageShare('extent_tracker'), 'config', 'tracker.rviz']),
            *(['-f', given['fixed_frame']] if given['fixed_frame'] else []),
        ],
        parameters=[{'use_sim_time': True}],
        remappings=[('lidar/points', given['lidar']), ('radar/points', given['radar'])],
        condition=IfCondition(LaunchConfiguration('rviz')),
    )
    return [rviz, replay]


def generate_launch_description():
    return LaunchDescription([
        DeclareLaunchArgument('bag', description="The bag's folder or file"),
        DeclareLaunchArgument('lidar', default_value='lidar/points', description='The lidar topic that RViz shows'),
        DeclareLaunchArgument('radar', default_value='radar/points', description='The radar topic that RViz shows'),
        DeclareLaunchArgument('fixed_frame', default_value='', description="The frame to track in and to show; by default chosen from the bag"),
        DeclareLaunchArgument('preset', default_value='', description='car, indoor or roadside'),
        DeclareLaunchArgument('params_file', default_value='', description='A ROS 2 parameter file'),
        DeclareLaunchArgument('rviz', default_value='true', description='Start RViz'),
        OpaqueFunction(function=start_nodes),
    ])
