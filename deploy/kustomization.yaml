# For `kubectl apply -k deploy`. See docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - kubernetes/replicas.yaml
  - kubernetes/proxy.yaml
configMapGenerator:
  - name: hullfatigue-proxy
    files: [haproxy.cfg]
images:
  # Put the name and tag of the image that you pushed here.
  - name: hullfatigue
    newName: localhost/hullfatigue
    newTag: latest
