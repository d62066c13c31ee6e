station: transits
water:
  depth_m: 190
  temperature_c: 8
  salinity_psu: 33
  ph: 7.9
  profile: profile.csv
  seabed:
    - {sediment: fine-silt, thickness_m: 4}
    - {speed_ratio: 1.5, density_ratio: 2.2, attenuation_db_per_wavelength: 0.2}
ais:
  - files: ais/*.csv
    timezone: Europe/Copenhagen
    date_order: day-first
    time_format: "%d.%m.%Y %H:%M:%S"
    columns: {mmsi: Ship, time: When}
    units: {speed: m/s}
register: ships.csv
environment: environment.csv
background:
  - {from: 2025-03-04T23:56:10Z, until: 2025-03-04T23:57:20Z}
hydrophones:
  - id: west
    latitude: 56.1
    longitude: 11.1
    depth_m: 100
    suspended: true
    drift_deg: 3
    files: audio/west_*
    from: 2025-03-01
    until: 2025-04-01
    calibrated: 2025-01-15
    timezone: Europe/Copenhagen
    time_format: "%Y%m%d_%H%M%S"
    clock_offset_s: 0.25
    clock_drift_s_per_day: 0.1
    clock_set: 2025-03-02
    calibration_file: volts.csv
    peak_volts: 1
    extend_calibration: true
  - id: east
    latitude: 56.1
    longitude: 11.1
    depth_m: 150
    files: audio/east_*.flac
    skip_seconds: 2
    calibration_file: counts.csv
    converter_bits: 8
