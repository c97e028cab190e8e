# scripts/conda-package builds and tests this with rattler-build.
package:
  name: arrowplace
  version: 0.4.0

source:
  path: ..

build:
  number: 0
  skip: win
  script: build.sh

requirements:
  build:
    - ${{ compiler('c') }}
    - autoconf
    - automake
    - libtool
    - make
    - pkg-config
    - python
  host:
    - graphviz
    - lp_solve
    # Graphviz's pkg-config files may name these.
    - expat
    - zlib
  run:
    # The plugin reads Graphviz's structures, which may change in any release.
    - ${{ pin_compatible('graphviz', upper_bound='x.x') }}
    - ${{ pin_compatible('lp_solve', upper_bound='x.x') }}

tests:
  - script: test.sh
    files:
      source:
        - examples/services.gv

about:
  summary: Graphviz plugin that makes edges, arrowheads and labels true and readable
  license: MIT
  license_file: LICENSE
