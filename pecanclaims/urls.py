from django.urls import include, path

handler500 = "pecanclaims.core.operations.views.server_error"

urlpatterns = [
    path("", include("pecanclaims.core.accounts.urls")),
    path("", include("pecanclaims.core.signing.urls")),
    path("", include("policies.urls")),
    path("", include("policies.grove_map.urls")),
    path("", include("appraisals.urls")),
    path("", include("appraisals.orchard.urls")),
    path("", include("certifications.urls")),
    path("", include("pecanclaims.workflow.urls")),
    path("", include("pecanclaims.workflow.queues.urls")),
    path("", include("pecanclaims.workflow.payments.urls")),
    path("", include("pecanclaims.workflow.exports.urls")),
    path("", include("pecanclaims.workflow.imports.urls")),
    path("api/v1/", include("pecanclaims.workflow.api.urls")),
]
