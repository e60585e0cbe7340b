name: Modus build
description: Builds the images that answer a query, and hands on their tags and digests as JSON.

inputs:
  query:
    description: The query, such as app(Base, "release").
    required: true
  context:
    description: The directory that `copy` reads, and that holds the Modusfile.
    default: .
  tags:
    description: Tag templates, one a line.
    default: ''
  push:
    description: Whether to push the images, true or false.
    default: 'false'
  cache:
    description: Whether to keep the build cache in GitHub's cache service, true or false. Each query has its own.
    default: 'false'
  args:
    description: More arguments for `modus build`, one a line, such as --platform=linux/arm64.
    default: ''

outputs:
  json:
    description: The list that `modus build --json` prints.
  json-file:
    description: A file that holds the same list, for when it is too long for an output.

# GitHub gives the token of its cache service to a Node action, and not to a composite one.
runs:
  using: node24
  main: main.cjs
