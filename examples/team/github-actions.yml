# Set the repository's variables NEEDY_PACKAGE (Needy's git URL, or its packed file) and CACHE_WRITER_ROLE,
# and its secret NEEDY_SIGNING_KEY.
name: Prebuild libraries
on:
  push:
    branches: [main]
permissions:
  contents: read
  id-token: write

jobs:
  plan:
    runs-on: ubuntu-24.04
    outputs:
      first-wave: ${{ steps.plan.outputs.first-wave }}
    steps:
      - uses: actions/checkout@v4
      - uses: aws-actions/configure-aws-credentials@v4
        with: { role-to-assume: '${{ vars.CACHE_WRITER_ROLE }}', aws-region: us-east-1 }
      - run: npm install --global "${{ vars.NEEDY_PACKAGE }}"
      - id: plan
        shell: bash
        run: needy plan --profile release --profile debug --json | jq -r '"first-wave=\(.waves[0] // [] | tojson)"' >> "$GITHUB_OUTPUT"

  # One machine for each missing library that needs no other. For a deep graph, repeat this job for later waves.
  first-wave:
    needs: plan
    if: needs.plan.outputs.first-wave != '[]'
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        library: ${{ fromJSON(needs.plan.outputs.first-wave) }}
    steps:
      - uses: actions/checkout@v4
      - uses: aws-actions/configure-aws-credentials@v4
        with: { role-to-assume: '${{ vars.CACHE_WRITER_ROLE }}', aws-region: us-east-1 }
      - run: npm install --global "${{ vars.NEEDY_PACKAGE }}"
      - run: needy prebuild ${{ matrix.library.name }} -t ${{ matrix.library.target }} --profile ${{ matrix.library.profile || 'release' }}
        env: { NEEDY_SIGNING_KEY: '${{ secrets.NEEDY_SIGNING_KEY }}' }

  the-rest:
    needs: first-wave
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: aws-actions/configure-aws-credentials@v4
        with: { role-to-assume: '${{ vars.CACHE_WRITER_ROLE }}', aws-region: us-east-1 }
      - run: npm install --global "${{ vars.NEEDY_PACKAGE }}"
      - run: needy prebuild --profile release --profile debug --keep-going
        env: { NEEDY_SIGNING_KEY: '${{ secrets.NEEDY_SIGNING_KEY }}' }
