version: 1
extends: road_users
shapes:
  - name: low_floor_tram
    class: tram
    mirror: true
    outline: [[9, 0.6], [8.2, 1.2], [-8.2, 1.2], [-9, 0.6]]
    height: 3.4
    spread: [1.5, 0.1, 0.2]
    top_speed: 22
    weight: 0.2
    reflectivity: 0.7
  - name: kiosk
    outline: [[0, 0], [3, 0], [3, 2], [0, 2]]
    height: 2.5
