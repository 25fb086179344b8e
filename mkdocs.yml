site_name: tcdcheck
site_dir: build/site
use_directory_urls: false
strict: true
validation: { omitted_files: warn, unrecognized_links: warn, anchors: warn }
theme: { name: material, font: false, features: [navigation.sections] }
markdown_extensions: [pymdownx.highlight, pymdownx.superfences, tables, toc]
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            docstring_options: { returns_multiple_items: false, returns_named_value: false }
            docstring_section_style: list
            filters: ["!^_"]
            heading_level: 2
            separate_signature: true
            show_root_heading: true
            show_source: false
nav:
  - Overview: index.md
  - terms.md
  - 1. Which claims hold?: [claims.md, proofs.md, findings.md, experiments.md, monitor.md]
  - 2. Is my implementation right?: [Tutorial: tutorial.md, checking.md, judges.md, protocol.md, libraries.md]
  - 3. What is the smallest counterexample?: [hunting.md, survival-rules.md, atlas.md, design-choices.md]
  - For all three: [reference.md, fast.md, point-files.md, formats.md, speed.md, api.md]
