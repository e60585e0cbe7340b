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
  args:
    description: More arguments for `modus build`, one a line, such as --platform=linux/arm64.
    default: ''

outputs:
  json:
    description: The list that `modus build --json` prints.
    value: ${{ steps.build.outputs.json }}
  json-file:
    description: A file that holds the same list, for when it is too long for an output.
    value: ${{ steps.build.outputs.json-file }}

runs:
  using: composite
  steps:
    # The inputs travel as variables, so that no shell ever reads them as code.
    - id: build
      shell: bash
      run: '"$GITHUB_ACTION_PATH/run"'
      env:
        INPUT_QUERY: ${{ inputs.query }}
        INPUT_CONTEXT: ${{ inputs.context }}
        INPUT_TAGS: ${{ inputs.tags }}
        INPUT_PUSH: ${{ inputs.push }}
        INPUT_ARGS: ${{ inputs.args }}
