# For running plain `snakemake` in a checkout. The pins agree with requirements.txt.
name: edupop
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - chardet==7.7.0
      - filelock==4.7.0
      - great-expectations==1.25.0
      - matplotlib==3.11.2
      - numpy==2.4.6
      - openpyxl==3.1.5
      - pandas==3.1.2
      - platformdirs==4.16.0
      - pooch==1.9.0
      - pyarrow==27.0.0
      - pyaxis==0.4.3
      - pydantic==2.14.4
      - pygments==2.21.1
      - pyjstat==2.4.0
      - pyreadstat==1.3.8
      - pyyaml==6.0.5
      - scipy==1.17.1
      - snakemake==9.27.2
      - threadpoolctl==3.8.0
      - tqdm==4.70.2
      - vl-convert-python==1.9.0.post1
      - xlrd==2.0.2
      - xlsxwriter==3.3.7
