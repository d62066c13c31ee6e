station: "small"
water:
  depth_m: 190
  sound_speed_mps: 1500
  seabed: medium-sand
ais:
  - files: ais/*.csv
hydrophones:
  - id: "h1"
    latitude: 56.1000000
    longitude: 11.1000000
    depth_m: 150
    files: audio/*.wav
    channel: 1
    full_scale_db: 170
