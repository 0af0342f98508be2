from django.urls import include, path

handler500 = "pecanclaims.core.operations.views.server_error"

urlpatterns = [
    path("", include("pecanclaims.core.accounts.urls")),
    path("", include("pecanclaims.core.help.urls")),
    path("", include("pecanclaims.core.operations.urls")),
    path("", include("pecanclaims.core.signing.urls")),
    path("", include("pecanclaims.core.sso.urls")),
    path("", include("policies.urls")),
    path("", include("policies.grove_map.urls")),
    path("", include("appraisals.urls")),
    path("", include("appraisals.attachments.urls")),
    path("", include("appraisals.orchard.urls")),
    path("", include("certifications.urls")),
    path("", include("pecanclaims.workflow.urls")),
    path("", include("pecanclaims.workflow.growers.urls")),
    path("", include("pecanclaims.queues.urls")),
    path("", include("pecanclaims.queues.inbox.urls")),
    path("", include("pecanclaims.queues.payments.urls")),
    path("", include("pecanclaims.queues.storms.urls")),
    path("", include("pecanclaims.exports.urls")),
    path("", include("pecanclaims.imports.urls")),
    path("api/v1/", include("pecanclaims.api.urls")),
]
