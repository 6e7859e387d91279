<?php
/**
 * Packs of views for sale on the lock screen.
 *
 * @package Viewpass
 */

namespace Viewpass;

use WP_Post;

defined( 'ABSPATH' ) || exit;

const CHECKOUT_ACTION          = 'viewpass_checkout';
const CHECKOUT_TIMEOUT_SECONDS = 20;

function add_pack_hooks(): void {
	add_action( 'admin_post_' . CHECKOUT_ACTION, __NAMESPACE__ . '\start_checkout' );
	add_action( 'admin_post_nopriv_' . CHECKOUT_ACTION, fn() => wp_safe_redirect( wp_login_url( checkout_return_url() ) ) );
}

/**
 * The packs that can be bought now, smallest first and at most a minute old.
 *
 * @return array[]
 */
function packs_on_sale(): array {
	$packs = get_transient( 'viewpass_packs' );
	if ( false === $packs ) {
		$answer = call( 'GET', '/v1/packs?limit=100' );
		$packs  = is_wp_error( $answer ) ? array() : array_filter( $answer['items'] ?? array(), fn( array $pack ): bool => $pack['gateways'] || shop_url( $pack ) );
		set_transient( 'viewpass_packs', $packs, MINUTE_IN_SECONDS );
	}
	return $packs;
}

/** The page of the pack's WooCommerce product, if this site is the shop. */
function shop_url( array $pack ): string {
	foreach ( array_filter( $pack['woocommerceProductIds'], 'ctype_digit' ) as $id ) {
		if ( in_array( get_post_type( $id ), array( 'product', 'product_variation' ), true ) && 'publish' === get_post_status( $id ) ) {
			return get_permalink( $id );
		}
	}
	return '';
}

function pack_form( array $pack, WP_Post $post ): string {
	$fields = array(
		'action'   => CHECKOUT_ACTION,
		'_wpnonce' => wp_create_nonce( CHECKOUT_ACTION ),
		'pack'     => $pack['id'],
		'lesson'   => $post->ID,
	);
	$inputs = '';
	foreach ( $fields as $name => $value ) {
		$inputs .= sprintf( '<input type="hidden" name="%s" value="%s">', $name, as_text( (string) $value ) );
	}
	foreach ( $pack['gateways'] as $gateway ) {
		/* translators: %s: a payment service, such as Stripe. */
		$label   = count( $pack['gateways'] ) > 1 ? sprintf( __( 'Buy with %s', 'viewpass' ), 'paypal' === $gateway ? 'PayPal' : ucfirst( $gateway ) ) : __( 'Buy', 'viewpass' );
		$inputs .= sprintf( '<button type="submit" name="gateway" value="%s">%s</button>', esc_attr( $gateway ), esc_html( $label ) );
	}
	if ( shop_url( $pack ) ) {
		$inputs .= sprintf( '<a href="%s">%s</a>', esc_url( shop_url( $pack ) ), esc_html__( 'Buy in the shop', 'viewpass' ) );
	}
	/* translators: 1: a number of views, 2: their price. */
	$offer = sprintf( _n( '%1$s view for %2$s', '%1$s views for %2$s', $pack['views'], 'viewpass' ), number_format_i18n( $pack['views'] ), $pack['priceText'] );
	return sprintf(
		'<form class="viewpass-pack" method="post" action="%1$s" aria-label="%2$s"><strong>%2$s</strong><span>%3$s</span>%4$s</form>',
		esc_url( admin_url( 'admin-post.php' ) ),
		as_text( $pack['name'] ),
		as_text( $offer ),
		$inputs
	);
}

function pack_offers( WP_Post $post ): string {
	$failure = isset( $_GET['viewpass-checkout-failed'] )
		? '<p class="viewpass-error" role="alert">' . esc_html__( 'The checkout could not be started, and you were not charged. Please try again.', 'viewpass' ) . '</p>'
		: '';
	$forms   = implode( '', array_map( fn( array $pack ): string => pack_form( $pack, $post ), packs_on_sale() ) );
	return $failure . ( $forms ? "<div class=\"viewpass-packs\">$forms</div>" : '' );
}

function posted( string $name ): string {
	return is_string( $_POST[ $name ] ?? null ) ? wp_unslash( $_POST[ $name ] ) : '';
}

function checkout_return_url(): string {
	$url = get_permalink( absint( posted( 'lesson' ) ) );
	return $url ? $url : home_url( '/' );
}

function start_checkout(): void {
	check_admin_referer( CHECKOUT_ACTION );
	$order  = array(
		'studentId' => (string) get_current_user_id(),
		'packId'    => posted( 'pack' ),
		'gateway'   => posted( 'gateway' ),
		'returnUrl' => checkout_return_url(),
	);
	$answer = call( 'POST', '/v1/checkouts', array_filter( $order, 'strlen' ), CHECKOUT_TIMEOUT_SECONDS );
	if ( is_wp_error( $answer ) ) {
		note_error( $answer );
		wp_safe_redirect( add_query_arg( 'viewpass-checkout-failed', '1', checkout_return_url() ), 303 );
	} else {
		wp_redirect( $answer['url'], 303 );
	}
	exit;
}
