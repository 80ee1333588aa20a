#!/bin/bash
set -e
# shellcheck source=/dev/null
source /opt/extent_tracker/setup.bash
exec "$@"
