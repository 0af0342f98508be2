from django.urls import URLPattern, URLResolver, include, path

from .views import claim, endings, policy_changes, production, review, units

app_name = "workflow"
ending = [
    path("", endings.endings, name="endings"),
    path("deny/", endings.deny, name="deny"),
    path("denials/<int:pk>/approve/", endings.approve_denial, name="approve_denial"),
    path("denials/<int:pk>/drop/", endings.drop_denial, name="drop_denial"),
    path("in-error/", endings.in_error, name="in_error"),
    path("last-notice/", endings.last_notice, name="last_notice"),
    path("no-certification/", endings.close_uncertified, name="close_uncertified"),
    path("refusal/", endings.refusal, name="refusal"),
    path("company-correction/", endings.company_correction, name="company_correction"),
    path("company-correction/undo/", endings.undo_company_correction, name="undo_company_correction"),
    path("company-correction/notice/", endings.correction_notice, name="correction_notice"),
]
of_claim: list[URLPattern | URLResolver] = [
    path("", claim.claim_page, name="claim"),
    path("next/", claim.next_step, name="next_step"),
    path("why/<path:key>/", claim.why, name="why"),
    path("packet.pdf", claim.packet, name="packet"),
    path("documents/<int:pk>/", claim.document, name="document"),
    path("case.json", claim.case, name="case_file"),
    path("endings/", include(ending)),
    path("withdraw/", endings.withdraw, name="withdraw"),
    path("correct/", claim.correct, name="correct"),
    path("policy-changes/", policy_changes.changes, name="policy_changes"),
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
    path("policies/<int:pk>/void/", units.void_policy, name="void_policy"),
]
