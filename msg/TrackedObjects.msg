# Every confirmed object after one scan. SI units throughout.

# The stamp is the scan's; the frame is the tracker's fixed frame, with z up.
std_msgs/Header header

# The classes that each object's class_probabilities refer to: unknown, car, truck, bus, motorcycle, bicycle,
# pedestrian, and any that a shape dictionary adds.
string[] class_names

# In order of id.
TrackedObject[] objects
