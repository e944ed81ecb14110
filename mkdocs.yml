site_name: ndpvc
site_description: An exact solver for survivable networks with hop limits
site_dir: build/site
use_directory_urls: false
theme:
  name: readthedocs
  highlightjs: false
  navigation_depth: 3
exclude_docs: tools/
hooks: [docs/tools/site_hooks.py]
validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn
plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [.]
          options:
            allow_inspection: false
            extensions: [docs/tools/overloads.py]
            filters: ["!^_"]
            merge_init_into_class: true
            members_order: source
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_symbol_type_heading: true
            docstring_options: { warn_missing_types: false }
nav:
  - Start:
      - index.md
      - concepts.md
  - For planners:
      - planning.md
      - python.md
      - usage.md
      - requirements.md
      - maps.md
      - tables.md
      - formats.md
      - limits.md
  - For comparing methods:
      - comparing.md
      - configurations.md
      - studies.md
      - methods.md
      - benchmarks.md
      - papers.md
  - For plugin authors:
      - tutorial.md
      - plugins.md
  - For contributors:
      - contributing.md
      - architecture.md
      - compatibility.md
  - Reference:
      - commands.md
      - api.md
