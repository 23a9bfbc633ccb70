# Coplanar waveguide on 1.6 mm FR-4 with soldered SMA connectors and a 2x-thru, from 2 to 6 GHz
# yaml-language-server: $schema=../schema/coupon.schema.json

name: fr4-sma

substrate: { material: FR-4, height: 1.53mm, copper: 1oz }   # the dielectric alone: 1.6 mm over the copper
band: { low: 2GHz, high: 6GHz }
fab: generic
size: { maxWidth: 12.6mm }  # of the copper: just the connector's width, where this laminate would take 25 mm

connector: sma-142-0701-801
calibration: 2x-thru        # the two launches joined, for de-embedding after a coaxial calibration

panel:
  maxWidth: 280mm           # what does not fit spills onto further panels
  maxHeight: 220mm

coupons:
  # The difference between the two gives the loss and the phase velocity of the cpw itself.
  - name: to-cpw
    from: { line: msl, impedance: 50 }
    to: { line: cpw, impedance: 50 }
    sweep:
      middle: [0mm, 25mm]

  # A connector cannot meet cpw, so a transition from the launch's microstrip is added at each end.
  - name: cpw-taper
    from: { line: cpw, impedance: 50 }
    to: { line: cpw, impedance: 75 }
