name: kit
substrate: { material: RO4003C, height: 20mil }
band: 6GHz:12GHz
connector: southwest-1092
calibration: trl
coupons:
  - { name: step, from: "msl:50", to: "msl:60" }
