# Only silos reach the silo port. The gateway asks for the certificate, and HTTP for the token.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silo
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: percolation}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: percolation}
      ports:
        - port: silo
    - ports:
        - port: gateway
        - port: http
