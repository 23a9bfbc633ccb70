# Six variants of a microstrip to coplanar stripline balun, with a TRL kit, on 20 mil RO4003C
# yaml-language-server: $schema=../schema/coupon.schema.json
#
# Every coupon is the transition and its mirror image, with the same launch at each end.

name: balun-sweep

# The coupons inherit these three.
substrate: { material: RO4003C, height: 20mil, copper: 35um }
band: { low: 6GHz, high: 20GHz }
fab: generic                # confirm the limits with your fab

connector: southwest-1092   # 2.92 mm and clamp-on, so two of them serve the whole panel
calibration: trl            # a thru, a reflect and one line for each 8:1 of band

coupons:
  - name: balun
    from: { line: msl, impedance: 50 }
    to: { line: cps, impedance: 110 }
    middle: 5mm             # of cps between the two halves
    sweep:                  # several fields give their product: 2 x 3 coupons
      to.impedance: [100, 120]
      etchBias: [-20um, 0um, 20um]   # draws every strip this much wider, to find the fab's etch
