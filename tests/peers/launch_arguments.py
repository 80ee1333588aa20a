"""Prints the arguments that each launch file of a checkout declares, and their choices. Mocks stand in for ROS 2.

usage: launch_arguments.py CHECKOUT
"""
import runpy
import sys
from pathlib import Path
from unittest.mock import MagicMock

MODULES = """ament_index_python.packages launch launch.actions launch.conditions launch.event_handlers launch.events
launch.launch_description_sources launch.substitutions launch_ros.actions launch_ros.substitutions""".split()

checkout = Path(sys.argv[1])
ros = MagicMock()
ros.get_package_share_directory.return_value = str(checkout)
sys.modules.update(dict.fromkeys(MODULES, ros))


def describe(path):
    runpy.run_path(str(path))["generate_launch_description"]()


# The arguments of an included file are its parent's too.
ros.PythonLaunchDescriptionSource.side_effect = describe

for file in sorted(checkout.glob("launch/*.launch.py")):
    ros.DeclareLaunchArgument.reset_mock()
    describe(file)
    for (name,), options in ros.DeclareLaunchArgument.call_args_list:
        print(file.name, name)
        for choice in options.get("choices", []):
            print(file.name, f"{name}:={choice}")
    needed = [name for (name,), options in ros.DeclareLaunchArgument.call_args_list if "default_value" not in options]
    print(file.name, "needs", ", ".join(needed) or "nothing")
