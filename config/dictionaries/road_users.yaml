# Road users from above, in metres, with x to the front. Two-wheelers include their rider.
# docs/dictionaries.md describes the format.
version: 1
shapes:
  - name: small_car
    class: car
    mirror: true
    outline: [[1.85, 0.4], [1.65, 0.73], [1.2, 0.83], [-1.55, 0.83], [-1.85, 0.58]]
    height: 1.5
    spread: [0.35, 0.08, 0.1]
    top_speed: 55
    weight: 2
  - name: saloon
    class: car
    mirror: true
    outline: [[2.25, 0.42], [2.02, 0.79], [1.5, 0.9], [-1.85, 0.9], [-2.25, 0.62]]
    height: 1.48
    spread: [0.3, 0.08, 0.1]
    top_speed: 70
    weight: 4
  - name: suv
    class: car
    mirror: true
    outline: [[2.35, 0.5], [2.14, 0.85], [1.65, 0.95], [-2.05, 0.95], [-2.35, 0.7]]
    height: 1.75
    spread: [0.35, 0.08, 0.12]
    top_speed: 65
    weight: 2
  - name: van
    class: car
    mirror: true
    outline: [[2.65, 0.55], [2.42, 0.9], [1.95, 1.0], [-2.55, 1.0], [-2.65, 0.88]]
    height: 2.2
    spread: [0.55, 0.1, 0.28]
    top_speed: 50
    weight: 1
  - name: large_van
    class: car
    mirror: true
    outline: [[3.15, 0.65], [2.9, 1.05], [2.3, 1.17], [-3.05, 1.17], [-3.15, 1.05]]
    height: 2.4
    spread: [0.7, 0.15, 0.3]
    top_speed: 45
    weight: 0.7
  - name: box_van
    class: truck
    mirror: true
    outline: [[2.85, 0.75], [2.7, 0.95], [1.2, 0.95], [1.15, 1.1], [-2.85, 1.1]]
    height: 2.7
    spread: [0.7, 0.15, 0.3]
    top_speed: 40
    weight: 0.5
  - name: lorry
    class: truck
    mirror: true
    outline: [[4.0, 0.95], [3.8, 1.15], [2.2, 1.15], [2.1, 1.25], [-4.0, 1.25]]
    height: 3.3
    spread: [1.4, 0.15, 0.4]
    top_speed: 36
    weight: 0.4
  - name: articulated_lorry
    class: truck
    mirror: true
    outline: [[8.25, 1.0], [8.0, 1.27], [-8.25, 1.27]]
    height: 3.9
    spread: [2.0, 0.08, 0.25]
    top_speed: 36
    weight: 0.25
  - name: bus
    class: bus
    mirror: true
    outline: [[6.0, 0.85], [5.7, 1.27], [-5.85, 1.27], [-6.0, 1.1]]
    height: 3.2
    spread: [1.3, 0.08, 0.3]
    top_speed: 36
    weight: 0.25
  - name: motorcycle
    class: motorcycle
    mirror: true
    outline: [[1.075, 0.07], [0.35, 0.4], [-0.45, 0.35], [-1.075, 0.12]]
    height: 1.55
    spread: [0.2, 0.12, 0.15]
    top_speed: 70
    weight: 0.25
  - name: scooter
    class: motorcycle
    mirror: true
    outline: [[0.92, 0.1], [0.4, 0.36], [-0.45, 0.33], [-0.92, 0.14]]
    height: 1.6
    spread: [0.15, 0.1, 0.12]
    top_speed: 35
    weight: 0.4
  - name: bicycle
    class: bicycle
    mirror: true
    outline: [[0.88, 0.04], [0.3, 0.3], [-0.3, 0.25], [-0.88, 0.05]]
    height: 1.72
    spread: [0.15, 0.12, 0.14]
    top_speed: 14
    weight: 1
  - name: child
    class: pedestrian
    mirror: true
    outline: [[0.22, 0.07], [0.09, 0.21], [-0.09, 0.21], [-0.22, 0.07]]
    height: 1.25
    spread: [0.15, 0.1, 0.18]
    top_speed: 5
    weight: 0.3
  - name: pedestrian
    class: pedestrian
    mirror: true
    outline: [[0.33, 0.1], [0.12, 0.31], [-0.12, 0.31], [-0.33, 0.1]]
    height: 1.7
    spread: [0.2, 0.13, 0.16]
    top_speed: 5
    weight: 3
