# Scrapes the silos of deploy/compose.yaml. See docs/telemetry.md.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # The alert rules and the Grafana dashboard find the silos by this name.
  - job_name: percolation
    authorization:
      credentials_file: /run/secrets/http-token
    # The service's name has an address for each replica.
    dns_sd_configs:
      - names: [silo]
        type: A
        port: 8080
        refresh_interval: 15s
