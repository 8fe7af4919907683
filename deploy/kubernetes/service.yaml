# The dashboard and /metrics. It has no address of its own: the name "silo" gives every silo's, which is what Prometheus needs.
apiVersion: v1
kind: Service
metadata:
  name: silo
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: percolation}
  ports:
    - {name: http, port: 8080, targetPort: http}
