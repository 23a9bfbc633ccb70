# The made-up kit of test/network/kit, which the tests of the manual copy to raw/.
name: kit
substrate: { er: 3.6, lossTangent: 0.01, height: 0.508mm, copper: 0um }
line: msl:1.1mm
band: 1GHz:20GHz
lines:
  - { file: raw/line-0mm.s2p, length: 0mm }
  - { file: raw/line-3mm.s2p, length: 3mm }
  - file: raw/line-11mm.s2p
    length: 11mm
reflect: { file: raw/short.s2p, type: short, offset: 0.4mm }
switchTerms: { forward: raw/forward.s1p, reverse: raw/reverse.s1p }
devices: [raw/device.s2p]
