# A Service balances connections, and a gRPC caller keeps one for good: a new replica would get none of its calls.
# The proxy balances calls.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: hullfatigue-proxy
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: proxy }
  template:
    metadata:
      labels: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: proxy }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9090" }
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 99
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: proxy
          image: docker.io/library/haproxy:lts
          env:
            - { name: NAMESPACE, valueFrom: { fieldRef: { fieldPath: metadata.namespace } } }
            # In full, since HAProxy uses no search domains.
            - { name: REPLICAS, value: "hullfatigue-replicas.$(NAMESPACE).svc.cluster.local:50051" }
            - { name: PROXY_LISTEN, value: ":50051" }
            - { name: PROXY_METRICS_LISTEN, value: ":9090" }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: metrics, containerPort: 9090 }
          readinessProbe: { httpGet: { port: metrics, path: /metrics }, periodSeconds: 5 }
          resources:
            requests: { cpu: 250m, memory: 128Mi }
            limits: { memory: 512Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: configuration, mountPath: /usr/local/etc/haproxy, readOnly: true }
      volumes:
        - { name: configuration, configMap: { name: hullfatigue-proxy } }
---
apiVersion: v1
kind: Service
metadata:
  name: hullfatigue
spec:
  selector: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: proxy }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
