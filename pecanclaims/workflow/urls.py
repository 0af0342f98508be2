from django.urls import include, path

from .views import claim, production, review, units

app_name = "workflow"
of_claim = [
    path("", claim.claim_page, name="claim"),
    path("next/", claim.next_step, name="next_step"),
    path("why/<path:key>/", claim.why, name="why"),
    path("packet.pdf", claim.packet, name="packet"),
    path("documents/<int:pk>/", claim.document, name="document"),
    path("case.json", claim.case, name="case_file"),
    path("correct/", claim.correct, name="correct"),
    path("production/", production.worksheet, name="production"),
    path("production/entries/", production.entries, name="production_entries"),
    path("signatures/", production.signatures, name="signatures"),
    path("review/", review.review, name="review"),
    path("review/submit/", review.submit, name="submit"),
    path("review/recall/", review.recall, name="recall"),
    path("review/return/", review.return_claim, name="return"),
]
urlpatterns = [
    path("claims/<slug:number>/", include(of_claim)),
    path("units/<int:pk>/paper-losses/", units.paper_losses, name="paper_losses"),
    path("units/<int:pk>/paper-losses/new/", units.paper_loss, name="new_paper_loss"),
    path("units/<int:pk>/paper-losses/<int:loss_pk>/", units.paper_loss, name="paper_loss"),
    path(
        "units/<int:pk>/paper-losses/<int:loss_pk>/remove/", units.remove_paper_loss, name="remove_paper_loss"
    ),
    path("policies/<int:pk>/roll-over/", units.roll_over, name="roll_over"),
]
