# One object, at the stamp and in the frame of the enclosing TrackedObjects header.

# Far and harmless.
uint8 MODE_VISTA=0
# Affects the plan.
uint8 MODE_ACTION=1
# At risk of collision, close by, erratic, or of a class of interest.
uint8 MODE_PERSONAL=2

# Counts up from 1, and is not reused while the node runs.
uint64 id

# From 0 to 1.
float32 existence_probability

# The most probable class.
string class_name

# In the order of TrackedObjects.class_names; they sum to 1.
float32[] class_probabilities

# The centre and axes of the object's box, with x along its length. The covariance is along the header frame's axes.
# Those of x, y and yaw are estimated; z, roll and pitch have fixed nominal variances.
geometry_msgs/PoseWithCovariance pose

# The velocity of the box's centre over ground, and its turn rate, along the axes of the HEADER's frame and not the
# object's own. The covariance is estimated for x, y and yaw rate, and nominal for the rest.
geometry_msgs/TwistWithCovariance twist

# Whether the object is judged to stand still. Its twist is then exactly zero.
bool is_stationary

# Whether the pose's x axis points to the object's front. Otherwise it may as well point to its back.
bool is_front_known

# The box's full length, width and height.
geometry_msgs/Vector3 size

# The outline at the height of the box's bottom, in the header's frame: a simple anticlockwise polygon, not always
# convex, whose first point is not repeated. For walls and hedges it is much tighter than the box.
geometry_msgs/Point[] footprint

# The learned surface in the frame of the pose: closed, with triangles anticlockwise as seen from outside.
# Empty unless the parameter publish.meshes is set, and for objects that have only a footprint.
shape_msgs/Mesh mesh

# The standard deviation of the surface at each vertex of the mesh; zero where the model has none.
# Empty unless publish.uncertainty is set as well.
float32[] mesh_deviations

# How much attention the object gets: one of the MODE_ constants.
uint8 mode

# The name of the shape model that follows it.
string model

# From 0 to 1: how much the object matters to the ego.
float32 relevance
