# The four example transitions of Lee et al., IEEE Access, 2021, on 10 mil RT/duroid 5880 up to 40 GHz
# yaml-language-server: $schema=../schema/coupon.schema.json
#
# The kinds of line are the paper's. It gives no dimensions, so these are solved afresh.

name: paper-examples

substrate: { material: RT/duroid 5880, height: 10mil, copper: 0.5oz }
band: { low: 6GHz, high: 40GHz }

# A via fence for 40 GHz needs small drills, set close. Confirm these limits with your fab.
fab: { track: 0.1mm, gap: 0.1mm, drill: 0.2mm, ring: 0.1mm, holeToHole: 0.2mm }

connector: southwest-1092
calibration: multiline-trl

panel: { slot: 1.6mm }   # the router bit; these pieces are small, so the slots between them count

coupons:
  # The paper's figure 4 stays at 50 Ω, which cpw cannot reach on this laminate; its table 2 has this one.
  - name: msl-cpw
    from: { line: msl, impedance: 50 }
    to: { line: cpw, impedance: 100 }
    middle: 3mm

  # Figure 5: a balun under a Klopfenstein taper.
  - name: msl-cps
    from: { line: msl, impedance: 50 }
    to: { line: cps, impedance: 147 }
    middle: 3mm

  # Figure 6: the signal changes faces through a via. Back to back, the two inversions cancel.
  - name: msl-psl-inverted
    from: { line: msl, impedance: 50 }
    to: { line: psl, impedance: 50 }
    invert: true
    taper: { returnLoss: 20dB }   # at 40 GHz the via allows little more
    middle: 3mm

  # Figure 7: this one needs the metal housing that the DXF file draws.
  - name: msl-ssl
    from: { line: msl, impedance: 50 }
    to: { line: ssl, impedance: 50 }
    housing: { above: 0.4mm, below: 0.4mm }
    middle: 3mm
