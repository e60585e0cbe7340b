name: Release

on:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  release:
    needs: test
    runs-on: ubuntu-latest
    permissions:
      contents: write
      packages: write
    env:
      GH_TOKEN: ${{ github.token }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - name: Package
        run: |
          mvn -B -DskipTests verify
          mkdir release
          # This fails unless the tag is the version in the pom.
          cp "modus-cli/target/modus-${GITHUB_REF_NAME#v}.tar.gz" modus-cli/target/modus.jar release
          cp modus-{core,buildkit}/target/modus-*.jar release
          cd release
          sha256sum modus* > SHA256SUMS
      - uses: docker/setup-qemu-action@v3
      - name: Push the image
        run: |
          image=ghcr.io/${GITHUB_REPOSITORY,,}
          docker login ghcr.io -u "$GITHUB_ACTOR" --password-stdin <<<"$GH_TOKEN"
          docker buildx create --use
          docker buildx build --platform linux/amd64,linux/arm64 -t "$image:${GITHUB_REF_NAME#v}" -t "$image:latest" --push .
      - name: Publish
        run: gh release create "$GITHUB_REF_NAME" --generate-notes release/*
