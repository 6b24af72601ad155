apiVersion: apps/v1
kind: Deployment
metadata:
  name: hullfatigue-replicas
spec:
  # No `replicas`: the autoscaler sets it.
  selector:
    matchLabels: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: replica }
  strategy:
    rollingUpdate: { maxUnavailable: 0, maxSurge: 1 }
  # Time for a new replica to reach DNS and the proxy, before an old one stops.
  minReadySeconds: 35
  template:
    metadata:
      labels: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: replica }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9090" }
    spec:
      # The drain, the 25 s that calls in flight may take, and a margin.
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      # Service links are variables named HULLFATIGUE_..., like the server's settings.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: server
          image: hullfatigue
          env:
            # The kubelet's probes speak no TLS, and come from outside the pod.
            - { name: HULLFATIGUE_HEALTH_LISTEN, value: "0.0.0.0:50052" }
            - { name: HULLFATIGUE_METRICS_LISTEN, value: "0.0.0.0:9090" }
            - { name: HULLFATIGUE_TOKEN_FILE, value: /run/hullfatigue/tokens }
            - { name: HULLFATIGUE_DRAIN_S, value: "5" }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: health, containerPort: 50052 }
            - { name: metrics, containerPort: 9090 }
          startupProbe: { grpc: { port: 50052 }, periodSeconds: 1, failureThreshold: 60 }
          readinessProbe: { grpc: { port: 50052 }, periodSeconds: 2, timeoutSeconds: 2 }
          livenessProbe: { grpc: { port: 50052 }, periodSeconds: 10, timeoutSeconds: 5, failureThreshold: 6 }
          resources:
            requests: { cpu: "1", memory: 1Gi }
            # The server's threads follow the CPU limit.
            limits: { cpu: "2", memory: 4Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: tokens, mountPath: /run/hullfatigue, readOnly: true }
            - { name: scratch, mountPath: /tmp }
      volumes:
        - { name: tokens, secret: { secretName: hullfatigue-tokens } }
        - { name: scratch, emptyDir: {} }
---
# Headless, so that its name lists every ready replica.
apiVersion: v1
kind: Service
metadata:
  name: hullfatigue-replicas
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: replica }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: hullfatigue-replicas
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: hullfatigue-replicas }
  minReplicas: 2
  # haproxy.cfg has room for 32.
  maxReplicas: 16
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: hullfatigue-replicas
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: hullfatigue, app.kubernetes.io/component: replica }
