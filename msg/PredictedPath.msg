# One object's path, from its own motion alone: no map is known, and nobody reacts to anybody.

# That of its TrackedObject.
uint64 id

# The most probable class.
string class_name

# The box's full length, width and height.
geometry_msgs/Vector3 size

# Over ground at the header's stamp, along the axes of the header's frame.
geometry_msgs/Vector3 velocity
geometry_msgs/Vector3 acceleration

# When its box first touches the ego's, if the ego keeps its speed. Infinite if that is not within the horizon.
float32 time_to_collision

# The first is at the header's stamp, and the last at the horizon.
PathPoint[] points
